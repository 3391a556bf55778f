"""An OpenFAST deck of a made-up buoy that surges, sways and heaves.

    python examples/buoy_deck.py buoy

writes the buoy on three chains, with slow drift, for the manual's worked case. `write_deck` gives
it on linear springs by default, and `transfer` is then its RAO in closed form.
"""

import argparse
import itertools
from pathlib import Path

import numpy as np

from dlg import wave_number

RHO, G, DEPTH = 1025.0, 9.81, 80.0
VOLUME, ADDED, AREA, DRAUGHT = 600.0, 250.0, 55.0, 6.0  # m3, m3, m2, m
DAMPING, MOORING = 2e5, 2.5e5  # N s/m, N/m
INERTIA = RHO * (VOLUME + ADDED)

# A dash is a line that OpenFAST skips. Names after a value share it, and 5: marks release 5's own.
MAIN = """- - - Echo=F AbortLevel="FATAL" TMax=1 DT=0.1 5:ModCoupling=1 InterpOrder=2 NumCrctn=0
5:RhoInf=1 5:ConvTol=1e-4 5:MaxConvIter=6 DT_UJac=9999 UJacSclFact=1e6 - 5:NRotors=1 CompElast=1
CompInflow,CompAero,CompServo=0 CompSeaSt,CompHydro=1 CompSub,CompMooring,CompIce=0 5:CompSoil=0
MHK=0 5:MirrorRotor=F - Gravity=9.81 AirDens=1.2 WtrDens=1025 KinVisc=1e-5 SpdSound=340 Patm=1e5
Pvap=2e3 WtrDpth=80 MSL2SWL=0 - EDFile="../body/elasto.dat"
BDBldFile(1),BDBldFile(2),BDBldFile(3),InflowFile,AeroFile,ServoFile="" SeaStFile="sea.dat"
HydroFile="../body/hydro.dat" SubFile,MooringFile,IceFile="" 5:SoilFile="" - SumPrint=F
SttsTime,ChkptTime=9999 DT_Out="default" TStart=0 OutFileFmt=2 TabDelim=F OutFmt="ES10.3E2" -
Linearize,CalcSteady=F TrimCase=3 TrimTol,TrimGain=0.01 Twr_Kdmp,Bld_Kdmp=0
NLinTimes,LinTimes,LinInputs,LinOutputs=1 LinOutJac,LinOutMod=F - WrVTK=0 VTK_type=1 VTK_fields=F
VTK_fps=1"""
SEA = """- - Echo=F - WtrDens,WtrDpth,MSL2SWL="default" - X_HalfWidth,Y_HalfWidth=4
Z_Depth="default"
NX,NY,NZ=2 - WaveMod=2 WaveStMod=0 5:WvCrntMod=0 WaveTMax=700 WaveDT=0.125 WaveHs=3 WaveTp=9
WavePkShp=1 WvLowCOff=0.2 WvHiCOff=3 WaveDir=30 WaveDirMod=0 WaveDirSpread,WaveNDir=1 WaveDirRange=0
WaveSeed(1)=7 WaveSeed(2)=RANLUX WaveNDAmp=T WvKinFile="" - WvDiffQTF,WvSumQTF=F WvLowCOffD=0
WvHiCOffD=3 WvLowCOffS=0 WvHiCOffS=3 - ConstWaveMod=0 CrestHmax,CrestTime=9 CrestXi,CrestYi=0 -
CurrMod,CurrSSV0,CurrSSDir=0 CurrNSRef=9 CurrNSV0,CurrNSDir,CurrDIV,CurrDIDir=0 - MCFD=0 -
SeaStSum=F OutSwtch=2 OutFmt="ES11.4e2" OutSFmt="A11" NWaveElev=1
WaveElevxi,WaveElevyi,NWaveKin,WaveKinxi,WaveKinyi,WaveKinzi=0 - "Wave1Elev" END"""
ELASTO = f"""- - - Echo=F Method=3 DT="default" - FlapDOF1,FlapDOF2,EdgeDOF=F 5:PitchDOF=F
TeetDOF,DrTrDOF,GenDOF,YawDOF,TwFADOF1,TwFADOF2,TwSSDOF1,TwSSDOF2=F PtfmSgDOF,PtfmSwDOF,PtfmHvDOF=T
PtfmRDOF,PtfmPDOF,PtfmYDOF=F - OoPDefl,IPDefl,BlPitch(1),BlPitch(2),BlPitch(3),TeetDefl,Azimuth=0
RotSpeed,NacYaw,TTDspFA,TTDspSS,PtfmSurge,PtfmSway,PtfmHeave,PtfmRoll,PtfmPitch,PtfmYaw=0 - NumBl=3
TipRad=1 HubRad,PreCone(1),PreCone(2),PreCone(3),HubCM,UndSling,Delta3,AzimB1Up,OverHang,ShftGagL=0
ShftTilt,NacCMxn,NacCMyn,NacCMzn,NcIMUxn,NcIMUyn,NcIMUzn,Twr2Shft=0 TowerHt=3
TowerBsHt,PtfmCMxt,PtfmCMyt,PtfmCMzt=0 5:PtfmRefxt,PtfmRefyt=0 PtfmRefzt=0 -
TipMass(1),TipMass(2),TipMass(3)=0
5:PBrIner(1),PBrIner(2),PBrIner(3),BlPIner(1),BlPIner(2),BlPIner(3)=0
HubMass,HubIner,HubIner_Teeter,GenIner,NacMass,NacYIner,YawBrMass=0 PtfmMass={RHO * VOLUME - 6}
PtfmRIner,PtfmPIner,PtfmYIner=1e7 PtfmXYIner,PtfmYZIner,PtfmXZIner=0 - BldNodes=1
BldFile(1),BldFile(2),BldFile(3)="blade.dat" -
TeetMod,TeetDmpP,TeetDmp,TeetCDmp,TeetSStP,TeetHStP,TeetSSSp,TeetHSSp=0 -
YawFrctMod,M_CSmax,M_FCSmax,M_MCSmax,M_CD,M_FCD,M_MCD,sig_v,sig_v2,OmgCut=0 - GBoxEff=100 GBRatio=1
DTTorSpr,DTTorDmp=0 - Furling=F FurlFile="" - TwrNodes=1 TwrFile="tower.dat" - SumPrint=F OutFile=1
TabDelim=T OutFmt="ES10.3E2" TStart=0 DecFact=1 NTwGages,TwrGagNd,NBlGages,BldGagNd=0 OutList
"PtfmSurge" "PtfmHeave" "PtfmTAzt" "TwHt1ALxt" END"""
BLADE = """- - - NBlInpSt=2 BldFlDmp(1),BldFlDmp(2),BldEdDmp(1)=1 -
FlStTunr(1),FlStTunr(2),AdjBlMs,AdjFlSt,AdjEdSt=1 -
BlFract|StrcTwst|BMassDen|FlpStff|EdgStff - 0|0|1|1e7|1e7 1|0|1|1e7|1e7 - {shapes}"""
TOWER = """- - - NTwInpSt=2 TwrFADmp(1),TwrFADmp(2),TwrSSDmp(1),TwrSSDmp(2)=1 -
FAStTunr(1),FAStTunr(2),SSStTunr(1),SSStTunr(2),AdjTwMa,AdjFASt,AdjSSSt=1 -
HtFract|TMassDen|TwFAStif|TwSSStif - 0|1|1e7|1e7 1|1|1e7|1e7 - {fore} - {side}"""
HYDRO = """- - Echo=F - PotMod,ExctnMod=1 ExctnDisp=0 ExctnCutOff=10 PtfmYMod,PtfmRefY=0
PtfmYCutOff=0.1 NExctnHdg=36 RdtnMod,RdtnTMax=0 RdtnDT="default" NBody,NBodyMod=1
PotFile="wamit/buoy" WAMITULEN=1 PtfmRefxt,PtfmRefyt,PtfmRefzt,PtfmRefztRot=0 PtfmVol0={volume}
PtfmCOBxt,PtfmCOByt=0 5:NAddDOF=0 - MnDrift,NewmanApp,DiffQTF,SumQTF=0 - {preload}|AddF0 0 {lift}
0 0 0 {matrices} - WaveDisp,AMMod=0 5:HstMod=0 - NAxCoef=0 - - - NJoints=0 - - -
NPropSetsCyl=0 - - -
NPropSetsRec=0 - - - - - {cylinder} - - - {rectangle} - NCoefDpthCyl=0 - - - NCoefDpthRec=0 - - -
NCoefMembersCyl=0 - - - NCoefMembersRec=0 - - - NMembers=0 - - - NFillGroups=0 - - -
NMGDepths=0 - - -
NMOutputs=0 - - - NJOutputs,JOutLst=0 - HDSum,OutAll=F OutSwtch=2 OutFmt="ES11.4e2" OutSFmt="A11" -
END"""
# MoorDyn's input. Line 1 leads to -x, so waves on heading 0 stretch it.
CHAINS = """--- MoorDyn Input File ---
Three chains, 120 degrees apart
--- LINE TYPES ---
Name   Diam  MassDen  EA   BA    EI  Cd   Ca   CdAx  CaAx
(-)    (m)   (kg/m)   (N)  (N-s) (-) (-)  (-)  (-)   (-)
chain  0.16  160      2e8  -0.3  0   1.3  0.8  0.6   0.3
--- POINTS ---
ID   Type    X        Y       Z    M     V      CdA    Ca
(-)  (-)     (m)      (m)     (m)  (kg)  (m^3)  (m^2)  (-)
1    Fixed   -400     0       -80  0     0      0      0
2    Fixed   200      346.41  -80  0     0      0      0
3    Fixed   200      -346.41 -80  0     0      0      0
4    Vessel  0        0       -6   0     0      0      0
--- LINES ---
ID   Type   AttachA  AttachB  Length  Segments  Outputs
(-)  (-)    (-)      (-)      (m)     (-)       (-)
1    chain  1        4        420     6         -
2    chain  2        4        420     6         -
3    chain  3        4        420     6         -
--- OPTIONS ---
0.025   dtM
1e5     kBot
1e4     cBot
30      TmaxIC
--- OUTPUTS ---
FAIRTEN1
FAIRTEN2
END
--- end ---
"""
CHAIN_WEIGHT = 7.7e5  # N, which a preload carries so that the buoy rests at its waterline


def force(omega, direction, dof):
    """Per metre of wave, as a lead over its crest."""
    decay = np.exp(-DRAUGHT * wave_number(omega, depth=DEPTH))
    if dof == "heave":
        return RHO * G * AREA * decay + 0j
    along = np.cos(np.radians(direction - {"surge": 0, "sway": 90}[dof]))
    return 1j * INERTIA * omega**2 * decay * along


def transfer(omega, direction, dof):
    stiffness = RHO * G * AREA if dof == "heave" else MOORING
    return force(omega, direction, dof) / (stiffness - INERTIA * omega**2 + 1j * DAMPING * omega)


def write_deck(folder, release=5, preload=0.0, moored=False, **changes):
    """Returns the main file. `changes` are values by name, in whichever file has that name."""

    def shapes(*names):
        return " ".join(f"{name}Sh({n})={int(n == 2)}" for name in names for n in range(2, 7))

    if moored:
        chains = {"CompMooring": 3, "MooringFile": '"../body/chains.dat"'}
        changes = chains | {"DT": 0.2, "NewmanApp": 8, "WaveDir": 0} | changes
    diagonals = ([0 if moored else MOORING] * 2 + [0] * 4, [DAMPING] * 3 + [0] * 3, [0] * 6)
    texts = {
        "case/main.fst": MAIN,
        "case/sea.dat": SEA,
        # The buoy has no such gauge on its tower, so that channel is an invalid one.
        "body/elasto.dat": ELASTO.replace(' "TwHt1ALxt"', "") if moored else ELASTO,
        "body/blade.dat": BLADE.format(shapes=shapes("BldFl1", "BldFl2", "BldEdg")),
        "body/tower.dat": TOWER.format(
            fore=shapes("TwFAM1", "TwFAM2"), side=shapes("TwSSM1", "TwSSM2")
        ),
        "body/hydro.dat": HYDRO.format(
            volume=VOLUME,
            preload=preload,
            lift=CHAIN_WEIGHT if moored else 0,
            matrices=" ".join("|".join(map(str, row)) for d in diagonals for row in np.diag(d)),
            cylinder="|".join("0" * 14),
            rectangle="|".join("0" * 18),
        ),
    }
    (folder / "body/wamit").mkdir(parents=True)
    (folder / "case").mkdir()
    for name, text in texts.items():
        (folder / name).write_text("\n".join(_lines(text, release, changes)) + "\n")
    _write_wamit(folder / "body/wamit/buoy")
    if moored:
        (folder / "body/chains.dat").write_text(CHAINS)
        _write_drift(folder / "body/wamit/buoy.8")
    return folder / "case/main.fst"


def _lines(text, release, changes):
    for word in text.split():
        names, equals, value = word.removeprefix("5:").partition("=")
        if not equals:
            yield "-" * 20 if word == "-" else word.replace("|", "  ")
        elif release == 5 or not word.startswith("5:"):
            for name in names.split(","):
                yield f"{changes.get(name, value)!s:>12}  {name}  - a remark"


def _write_wamit(root):
    omega = np.linspace(0.05, 4.5, 90)
    periods, modes = 2 * np.pi / omega, list(enumerate(("surge", "sway", "heave"), 1))
    limits = [f"{period} {i} {i} {ADDED}" for period in (-1, 0) for i, _ in modes]
    added = [f"{period:.7f} {i} {i} {ADDED} 0" for period in periods for i, _ in modes]
    root.with_suffix(".1").write_text("\n".join(limits + added) + "\n")
    pairs = itertools.product(range(1, 7), repeat=2)
    root.with_suffix(".hst").write_text(
        "".join(f"{i} {j} {AREA * (i == j == 3)}\n" for i, j in pairs)
    )
    forces = {
        (heading, i): force(omega, heading, dof) / (RHO * G)
        for heading in range(-180, 181, 10)
        for i, dof in modes
    }
    root.with_suffix(".3").write_text(
        "".join(
            f"{period:.7f} {heading} {i} 0 0 {x[at].real:.6e} {x[at].imag:.6e}\n"
            for at, period in enumerate(periods)
            for (heading, i), x in forces.items()
        )
    )


def _write_drift(path):
    """WAMIT's mean drift on heading 0. The buoy reflects short waves, and lets long ones by."""
    path.write_text(
        "".join(
            f"{2 * np.pi / omega:.7f} 0 0 {mode} 0 0 {size * -np.expm1(-(omega**4)):.6e} 0\n"
            for omega in np.linspace(0.05, 4.5, 90)
            for mode, size in {1: 3.0, 2: 0, 6: 0}.items()
        )
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Write the moored buoy's OpenFAST deck.")
    parser.add_argument("folder", type=Path, help="a new folder for the deck")
    parser.add_argument("--release", type=int, choices=(4, 5), default=5, help="of OpenFAST")
    arguments = parser.parse_args()
    if arguments.folder.exists():
        parser.error(f"{arguments.folder} exists already")
    print(write_deck(arguments.folder, arguments.release, moored=True))
