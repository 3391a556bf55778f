/* The reader of `dlg export --format dlg`. docs/reference/flow.md describes the format.
 *
 * It is in C so that it takes none of the host's Fortran units, and needs no Fortran run-time.
 */
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dlg.h"

enum { VERSION = 1, LONGEST_LINE = 1024, MOST_COMPONENTS = 100000000 };
#define BLANKS " \t\r\n"

typedef struct {
    FILE *file;
    const char *path;
    long number;
    char buffer[LONGEST_LINE], *rest;
    int length;
    char *message;
} Reader;

/* The keys, in the order of the file. */
static const struct {
    char name[12];
    size_t offset;
    enum { ANY, NOT_NEGATIVE, DEPTH } range;
} keys[] = {
    {"depth", offsetof(dlg_event, depth), DEPTH},
    {"speed", offsetof(dlg_event, speed), NOT_NEGATIVE},
    {"bow", offsetof(dlg_event, bow), ANY},
    {"time", offsetof(dlg_event, time), ANY},
    {"x", offsetof(dlg_event, x), ANY},
    {"y", offsetof(dlg_event, y), ANY},
    {"ramp", offsetof(dlg_event, ramp), NOT_NEGATIVE},
    {"duration", offsetof(dlg_event, duration), NOT_NEGATIVE},
};

/* Put "path, line N: ..." in the caller's message. */
static int refuse(const Reader *r, const char *format, ...) {
    char what[200];
    va_list figures;
    va_start(figures, format);
    vsnprintf(what, sizeof what, format, figures);
    va_end(figures);
    snprintf(r->message, r->length, "%s, line %ld: %s", r->path, r->number, what);
    for (char *c = r->message; r->length && *c; c++)
        if ((unsigned char)*c < ' ') *c = '?';
    return DLG_BAD_FILE;
}

/* The next line that holds more than a comment. At the end of the file, `rest` is NULL. */
static int next_line(Reader *r) {
    for (int c = 0; c != EOF;) {
        size_t n = 0;
        r->number++;
        for (int comment = 0; (c = getc(r->file)) != EOF && c != '\n';) {
            if (c == 0) return refuse(r, "this is not plain text; export the wave again");
            if ((comment |= c == '#')) continue;
            if (n == LONGEST_LINE - 1) return refuse(r, "the line is too long for a wave file");
            r->buffer[n++] = (char)c;
        }
        if (ferror(r->file)) return refuse(r, "it cannot be read; is it a folder?");
        r->buffer[n] = 0;
        r->rest = r->buffer;
        if (r->number == 1 && strncmp(r->rest, "\xEF\xBB\xBF", 3) == 0) r->rest += 3;
        r->rest += strspn(r->rest, BLANKS);
        if (*r->rest) return DLG_OK;
    }
    r->rest = NULL;
    return DLG_OK;
}

/* Pass over `word` if the rest of the line starts with it. */
static int takes(Reader *r, const char *word) {
    size_t n = strlen(word);
    if (!r->rest || strcspn(r->rest, BLANKS) != n || strncmp(r->rest, word, n) != 0) return 0;
    r->rest += n + strspn(r->rest + n, BLANKS);
    return 1;
}

/* The number in `width` characters, or NaN. The file has a decimal point, but strtod follows the
 * host's locale, so the point becomes whatever that prints. */
static double number(const char *word, int width) {
    char half[16], text[LONGEST_LINE + sizeof half], *end;
    const char *point = memchr(word, '.', width);
    int mark = snprintf(half, sizeof half, "%.1f", 0.5) - 2;
    int before = point ? (int)(point - word) : width, after = point ? width - before - 1 : 0;
    if ((int)strspn(word, "+-.0123456789Ee") != width) return NAN;
    snprintf(text, sizeof text, "%.*s%.*s%.*s", before, word, point ? mark : 0, half + 1, after,
             word + width - after);
    double value = strtod(text, &end);
    return *end ? NAN : value;
}

/* The rest of the line as exactly `count` numbers. */
static int numbers(Reader *r, int count, double *values, const char *what) {
    for (int i = 0; i < count; i++) {
        int width = (int)strcspn(r->rest, BLANKS);
        if (width == 0) return refuse(r, "the line ends early; expected %s", what);
        values[i] = number(r->rest, width);
        if (!(isfinite(values[i]) && fabs(values[i]) < 1e30))
            return refuse(r, "'%.*s' is not a number; expected %s", width < 30 ? width : 30,
                          r->rest, what);
        r->rest += width + strspn(r->rest + width, BLANKS);
    }
    return *r->rest ? refuse(r, "the line goes on after %s", what) : DLG_OK;
}

/* Move to the value of the next line, which must start with `name`. */
static int key(Reader *r, const char *name) {
    int status = next_line(r);
    if (status != DLG_OK || takes(r, name)) return status;
    if (!r->rest) return refuse(r, "the file ends before '%s'; export the wave again", name);
    return refuse(r, "expected '%s', not '%.30s'", name, r->rest);
}

static int read_header(Reader *r, dlg_event *event, int *count) {
    double value;
    int status = next_line(r);
    if (status != DLG_OK) return status;
    if (!takes(r, "dlg-wave"))
        return refuse(r, "this is not a wave file of dlg; write one with dlg export --format dlg");
    if ((status = numbers(r, 1, &value, "the version"))) return status;
    if (value != VERSION)
        return refuse(r, "the file has version %g, and this libdlg reads %d; upgrade it", value,
                      VERSION);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if ((status = key(r, keys[i].name))) return status;
        if (keys[i].range == DEPTH && takes(r, "deep") && !*r->rest) value = 1e30;
        else if ((status = numbers(r, 1, &value, keys[i].name))) return status;
        if (keys[i].range == DEPTH && value <= 0)
            return refuse(r, "depth must be above 0, or deep");
        if (keys[i].range == NOT_NEGATIVE && value < 0)
            return refuse(r, "%s must not be negative", keys[i].name);
        memcpy((char *)event + keys[i].offset, &value, sizeof value);
    }
    if ((status = key(r, "components")) || (status = numbers(r, 1, &value, "their number")))
        return status;
    if (value < 1 || value > MOST_COMPONENTS || value != floor(value))
        return refuse(r, "components must be a whole number from 1 to %d", MOST_COMPONENTS);
    *count = (int)value;
    return DLG_OK;
}

/* Check every row, and keep them as table[4][n] unless it is NULL. */
static int read_rows(Reader *r, size_t n, double *table) {
    double row[4];
    int status;
    for (size_t j = 0; j < n; j++) {
        if ((status = next_line(r))) return status;
        if (!r->rest || takes(r, "end"))
            return refuse(r, "the file ends after %zu of its %zu components", j, n);
        if ((status = numbers(r, 4, row, "omega, amplitude, phase and direction"))) return status;
        if (row[0] < 1e-30) return refuse(r, "omega must be above 0");
        if (row[1] < 0) return refuse(r, "the amplitude must not be negative");
        for (int i = 0; table && i < 4; i++) table[i * n + j] = row[i];
    }
    if ((status = key(r, "end")) || (!*r->rest && (status = next_line(r)))) return status;
    return r->rest ? refuse(r, "the file goes on after 'end'") : DLG_OK;
}

static int make_wave(int n, double *table, const dlg_event *e, int frame, double rho,
                     double *wave) {
    const double radian = 0.017453292519943295;
    double *omega = table, *amplitude = omega + n, *phase = amplitude + n, *direction = phase + n;
    double *k = direction + n, speed = 0;
    if (frame == DLG_FRAME_SHIP) {
        /* The origin moves to where the ship is at t = 0, and x turns to its bow. */
        double x = e->x - e->speed * e->time * cos(e->bow * radian);
        double y = e->y - e->speed * e->time * sin(e->bow * radian);
        int status = dlg_wave_number(n, omega, e->depth, k);
        if (status != DLG_OK) return status;
        for (int j = 0; j < n; j++) {
            phase[j] -= k[j] * (x * cos(direction[j] * radian) + y * sin(direction[j] * radian));
            direction[j] -= e->bow;
        }
        speed = e->speed;
    }
    return dlg_make_wave(n, omega, amplitude, phase, n, direction, speed, e->depth, rho, wave);
}

static int read_wave(Reader *r, int frame, double rho, int room, double *wave, int *n,
                     dlg_event *event) {
    int status = read_header(r, event, n);
    if (status != DLG_OK) return status;
    if (room < DLG_WAVE_SIZE(*n)) {
        if ((status = read_rows(r, *n, NULL))) return status;
        snprintf(r->message, r->length, "%s holds %d components, which need room for %d numbers",
                 r->path, *n, DLG_WAVE_SIZE(*n));
        return DLG_BAD_SIZE;
    }
    double *table = malloc(5 * sizeof *table * *n);
    status = table ? read_rows(r, *n, table) : DLG_NO_MEMORY;
    if (status == DLG_OK) status = make_wave(*n, table, event, frame, rho, wave);
    free(table);
    return status;
}

int dlg_read_wave(const char *path, int frame, double rho, int room, double *wave, int *components,
                  dlg_event *event, int length, char *message) {
    Reader r = {.path = path, .length = message && length > 0 ? length : 0, .message = message};
    dlg_event found = {0};
    int n = 0, status = DLG_BAD_VALUE;
    if (!wave) room = 0;
    if (room > 0) wave[0] = 0; /* no longer a wave */
    if (r.length) *message = 0;
    if (path && (frame == DLG_FRAME_EARTH || frame == DLG_FRAME_SHIP)) {
        if ((r.file = fopen(path, "rb"))) {
            status = read_wave(&r, frame, rho, room, wave, &n, &found);
            fclose(r.file);
        } else {
            status = DLG_NO_FILE;
            snprintf(message, r.length, "%s %s", path,
                     errno == ENOENT ? "does not exist" : "cannot be opened");
        }
    }
    if (r.length && !*message) dlg_message(status, r.length, message);
    if (components) *components = status == DLG_OK || status == DLG_BAD_SIZE ? n : 0;
    if (event) *event = status == DLG_OK ? found : (dlg_event){0};
    return status;
}
