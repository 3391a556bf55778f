C     Design wave number 7 for the heave of a ship in head seas, from
C     fixed-form FORTRAN 77 with no module.
C
C         gfortran legacy.f $(dlg config --fflags --libs) && ./a.out
C
      PROGRAM LEGACY
      INCLUDE 'dlg.inc'
      INTEGER N, LWAVE
      PARAMETER (N = 200, LWAVE = 8*(N + 1))
      DOUBLE PRECISION W(N), S(N), A(N), WK(N), WE(N), H(2, N)
      DOUBLE PRECISION AMP(N), PHASE(N), WAVE(LWAVE), HEAD(1), SPEED
      DOUBLE PRECISION T(5), HEAVE(5), RE, AI, VAR, VAR2, TEV
      DOUBLE PRECISION ETA, VEL(3), PRES, ACC(3)
      INTEGER I, IERR
      DATA HEAD /180D0/, SPEED /5D0/, T /-4D0, -2D0, 0D0, 2D0, 4D0/
C
C     The sea: Bretschneider's spectrum, with Hs = 5 m and Tp = 10 s.
      DO 10 I = 1, N
         W(I) = 0.3D0 + 0.008D0*I
   10 CONTINUE
      CALL DLG_F77_JONSWAP(N, W, 5D0, 10D0, 1D0, S, IERR)
      CALL CHECK(IERR)
      CALL DLG_F77_WAVE_AMPLITUDES(N, W, S, A, IERR)
      CALL CHECK(IERR)
      CALL DLG_F77_WAVE_NUMBER(N, W, DLG_DEEP, WK, IERR)
      CALL CHECK(IERR)
      CALL DLG_F77_ENCOUNTER_FREQUENCY(N, W, WK, 1, HEAD, SPEED, WE,
     &                                 IERR)
      CALL CHECK(IERR)
C
C     The RAO of a damped oscillator, as real and imaginary parts.
      DO 20 I = 1, N
         RE = 1D0 - WE(I)**2
         AI = 0.4D0*WE(I)
         H(1, I) = RE/(RE**2 + AI**2)
         H(2, I) = -AI/(RE**2 + AI**2)
   20 CONTINUE
C
C     The target for three hours. Then one wave: number 7 of seed 1.
      CALL DLG_F77_RESPONSE_MOMENTS(N, WE, A, H, VAR, VAR2, IERR)
      CALL CHECK(IERR)
      CALL DLG_F77_TEV_FROM_EXPOSURE(10800D0, VAR, VAR2, 0D0, TEV, IERR)
      CALL CHECK(IERR)
      CALL DLG_F77_GENERATE(N, WE, A, H, TEV, DLG_SIDE_MAX,
     &                      DLG_METHOD_JOINT, 1, 7, 1, AMP, PHASE, IERR)
      CALL CHECK(IERR)
      WRITE (*, 90) SQRT(VAR), TEV
C
C     The heave, and the wave 3 m down as the moving ship meets it.
      CALL DLG_F77_SERIES(N, 1, 5, WE, 1, AMP, PHASE, H, T, HEAVE, IERR)
      CALL CHECK(IERR)
      CALL DLG_F77_MAKE_WAVE(N, W, AMP, PHASE, 1, HEAD, SPEED, DLG_DEEP,
     &                       1025D0, LWAVE, WAVE, IERR)
      CALL CHECK(IERR)
      DO 30 I = 1, 5
         CALL DLG_F77_KINEMATICS(WAVE, 0D0, 0D0, -3D0, T(I), ETA, VEL,
     &                           PRES, ACC, IERR)
         CALL CHECK(IERR)
         WRITE (*, 91) T(I), HEAVE(I), ETA, VEL(1), PRES/1000
   30 CONTINUE
C
   90 FORMAT ('sigma of heave', F9.4, ' m' / 'target', F17.4, ' sigma'
     &        // '     t (s) heave (m)  wave (m)   u (m/s)   p (kPa)')
   91 FORMAT (5F10.4)
      END
C
      SUBROUTINE CHECK(IERR)
      INCLUDE 'dlg.inc'
      INTEGER IERR
      CHARACTER*128 TEXT
      IF (IERR .EQ. DLG_OK) RETURN
      CALL DLG_F77_MESSAGE(IERR, TEXT)
      WRITE (*, *) TEXT
      STOP 1
      END
