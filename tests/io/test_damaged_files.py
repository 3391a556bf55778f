"""Damaged input gives InputError and nothing else, and the stated limits hold."""

import gzip
import io
import os
import warnings
import zipfile
from contextlib import suppress
from functools import cache, partial

import input_files as files
import program_files as programs
import pytest
import qtf_files
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dlg import DesignWarning, InputError
from dlg.io import describe, read_elevation, read_qtf, read_rao, read_scatter, read_spectrum, source

HEAVE = partial(read_rao, dof="heave")
HIGHEST = partial(read_spectrum, time="max")
CELLS = [["omega", "re", "im"], [0.5, 1, 0], [1, 2, 0]]
LONG = "dof,heading,speed (kn),T,amp,lag (deg)\n" + "".join(
    f"3,{heading},0,{period},1.5,20\n" for heading in (150, 180) for period in (5, 10)
)
WIDE = "Heading,,0,,180\nomega,we,amp,lag (deg),amp,lag (deg)\n0.5,0.5,1,0,1,0\n1,1,2,9,2,9\n"
SAMPLES = {
    "table": (HEAVE, lambda: files.RAO_TABLE),
    "long table": (HEAVE, lambda: LONG),
    "blank table": (HEAVE, lambda: "# Title\n" + files.RAO_TABLE.replace(",", "  ")),
    "utf-16": (HEAVE, lambda: files.RAO_TABLE.replace(",", ";").replace(".", ",").encode("utf-16")),
    "workbook": (HEAVE, lambda: files.workbook(A=CELLS)),
    "wamit": (HEAVE, files.wamit),
    "hydrostar": (HEAVE, lambda: files.hydrostar(3)),
    "nemoh": (HEAVE, files.nemoh),
    "veres": (HEAVE, files.veres),
    "orcaflex": (HEAVE, lambda: files.orcaflex(headings=(90, 180))),
    "capytaine": (HEAVE, lambda: files.netcdf(files.capytaine())),
    "aqwa": (HEAVE, programs.aqwa),
    "wamit out": (HEAVE, programs.wamit_out),
    "sesam": (HEAVE, programs.sesam),
    "maxsurf": (HEAVE, lambda: programs.maxsurf([0, 5], [0, 90, 180])),
    "orcaflex text": (HEAVE, programs.orcaflex_text),
    "blocks": (
        HEAVE,
        lambda: "".join(f"Heading {h} deg, 5 kn\n{files.RAO_TABLE}" for h in (0, 180)),
    ),
    "wide": (HEAVE, lambda: WIDE),
    "matrices": (
        HEAVE,
        lambda: "".join(f"{part}\nT 0 180\n5 1 2\n9 2 3\n" for part in ("Amp", "Lag (deg)")),
    ),
    "wamit qtf": (partial(read_qtf, dof=1, heading=0, length=1), qtf_files.wamit),
    "wamit drift": (partial(read_qtf, dof=1, heading=0, length=1), qtf_files.wamit_drift),
    "nemoh qtf": (partial(read_qtf, dof=1, heading=0), qtf_files.nemoh),
    "hydrostar qtf": (partial(read_qtf, heading=0), qtf_files.hydrostar),
    "triaxys": (HIGHEST, programs.triaxys),
    "datawell": (HIGHEST, programs.datawell),
    "spotter": (HIGHEST, programs.spotter_csv),
    "obscape": (HIGHEST, programs.obscape),
    "octopus": (HIGHEST, programs.octopus),
    "swan 1-d": (partial(HIGHEST, site=1), programs.swan_1d),
    "spectrum": (HIGHEST, lambda: files.SPECTRUM_TABLE),
    "ndbc": (HIGHEST, lambda: files.NDBC),
    "gzip": (HIGHEST, lambda: gzip.compress(files.NDBC.encode(), mtime=0)),
    "swan": (HIGHEST, files.swan),
    "hindcast": (HIGHEST, lambda: files.netcdf(files.hindcast().isel(site=0), "h5netcdf")),
    "scatter": (read_scatter, lambda: files.SCATTER),
    "scatter list": (read_scatter, lambda: "hs,tp,count\n1,6,10\n2,7-8,5\n"),
    "scatter limits": (
        read_scatter,
        lambda: "Upper limits\n,Tp,4,6\nHs,to,6,8\n0,1,5,5\n1,2,5,5\n",
    ),
    "long record": (
        read_elevation,
        lambda: "".join(f"{n / 2.56:.1f} {n % 7 - 3}\n" for n in range(80)),
    ),
    "record": (read_elevation, lambda: files.RECORD),
}
SCRAPS = [
    b"",
    b"\n",
    b" ",
    b",",
    b";",
    b"\t",
    b'"',
    b"#",
    b"-",
    b".",
    b"0",
    b"\0",
    b"\xff",
    b"[",
    b":",
]
SCRAPS += [b" nan ", b" inf ", b"e308", b"e-320", b"999999999999", b"j", b"(", "²".encode(), b"~"]
EDITS = st.lists(
    st.tuples(
        st.integers(0, 300) | st.integers(0, 30_000),
        st.sampled_from([0, 1, 1, 2, 5, 40, 10**6]),
        st.sampled_from(SCRAPS) | st.binary(max_size=3),
    ),
    min_size=1,
    max_size=3,
)
SEEDED = settings(
    max_examples=int(os.environ.get("DLG_EXAMPLES", 25)),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)


@cache
def sample(name):
    content = SAMPLES[name][1]()
    return content.encode() if isinstance(content, str) else content


def attempt(path, *readers):
    for read in readers:
        with suppress(InputError), warnings.catch_warnings():
            warnings.simplefilter("ignore", DesignWarning)
            assert repr(read(path))


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_are_sound(write, name):
    assert SAMPLES[name][0](write(sample(name))) is not None


@pytest.mark.parametrize("name", SAMPLES)
@SEEDED
@given(edits=EDITS)
def test_damaged_or_truncated(write, name, edits):
    content = sample(name)
    for place, removed, scrap in edits:
        at = place % (len(content) + 1)
        content = content[:at] + scrap + content[at + removed :]
    attempt(write(content), SAMPLES[name][0], describe)


WORDS = ["omega", "T", "amp", "phase (deg)", "re", "im", "hs", "tp", "time", "S", "heading", "dof"]
WORDS += ["", "0", "1", "2.5", "-1", "1,5", "1e308", "nan", "1-2", "<1", "1+2j", "(m)", "#", "sum"]


@settings(SEEDED, max_examples=4 * SEEDED.max_examples)
@given(
    rows=st.lists(st.lists(st.sampled_from(WORDS), max_size=4), max_size=5),
    separator=st.sampled_from(",; \t"),
)
def test_any_cells_to_every_reader(write, rows, separator):
    path = write("\n".join(separator.join(row) for row in rows))
    attempt(path, read_rao, read_spectrum, read_scatter, read_elevation, describe)


def test_limits_of_size(write, monkeypatch):
    path = write("1,2\n")
    os.truncate(path, source.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 100,000,000 bytes"):
        read_rao(path)
    with pytest.raises(InputError, match="limit of 2,000,000 rows"):
        read_elevation(write("1\n" * (source.MAX_ROWS + 1)))
    with pytest.raises(InputError, match="characters in a line"):
        read_rao(write("1," * 100_000))
    monkeypatch.setattr(source, "MAX_BYTES", 10_000)
    with pytest.raises(InputError, match="bytes when unzipped"):
        read_spectrum(write(gzip.compress(b"0" * 10_001)))


def test_a_workbook_that_swells(write, monkeypatch):
    stream = io.BytesIO(files.workbook(A=CELLS))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", "0" * 1_000_000)
    monkeypatch.setattr("dlg.io.cells.MAX_BYTES", 1_000_000)
    with pytest.raises(InputError, match="bytes when unzipped"):
        read_rao(write(stream.getvalue()))


def test_counts_in_a_header_are_not_trusted(write):
    with pytest.raises(InputError, match="damaged or cut short"):
        read_spectrum(write(files.swan().replace("AFREQ\n3", "AFREQ\n3000000000")))
    with pytest.raises(InputError, match="limit of 50,000 curves"):
        read_rao(write(files.veres().replace("2 5 4 6", "99999 99999 4 6")))


def test_yaml_is_only_data(write, tmp_path):
    made = tmp_path / "made"
    for content, message in {
        "VesselTypes: " + "[" * 100_000: "nesting",
        "VesselTypes: " + "[" * 40 + "]" * 40: "32 levels of YAML nesting",
        "VesselTypes: &a [1, 2]\nMore: [*a, *a]": "line 2: YAML aliases",
        f"VesselTypes: !!python/object/apply:os.mkdir ['{made}']": "OrcaFlex model",
    }.items():
        with pytest.raises(InputError, match=message):
            read_rao(write(content))
    assert not made.exists()


def test_names_are_printable_text(write):
    found = describe(write(LONG.replace("\n3,", "\nbow\x1b[2J\x07,")))
    assert found.responses == ("bow [2j",)
