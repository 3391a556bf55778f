"""Spectra in wavespectra's xarray layout, and through that library SWAN and WAVEWATCH III."""

import math
import re
import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from dlg.io.options import listing, option, pair
from dlg.io.seas.series import Spectra
from dlg.io.source import MAX_VALUES, Origin, Source, plain

Site = str | int | tuple[float, float]


def dataset(source: Origin, format: str, content: Any) -> Any:
    """The file as a dataset in wavespectra's layout, not yet loaded."""
    if format == "wavespectra" and "efth" in content and "freq" in content.coords:
        return content
    try:
        import wavespectra
    except ImportError:
        raise source.error(
            "reading it needs the wavespectra library; install design-loads-generator[spectra]"
        ) from None
    with source.library(f"{format} spectra"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a row that it cannot parse comes back as missing
        if format == "wavespectra":
            data = wavespectra.read_dataset(content.copy().chunk("auto"))  # it scales in place
            return data.assign(efth=data["efth"].assign_attrs(units=""))  # now per degree
        if format == "SWAN":
            _check_swan(content)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "1.spec")  # decoded and unzipped
            path.write_text("".join(f"{text}\n" for _, text in content.lines), "ascii", "replace")
            if format != "SWAN":
                return wavespectra.read_ww3_station(str(path))
            data = wavespectra.read_swan(str(path), as_site=True)
        timed = re.search(r"^TIME\b", content.text, re.MULTILINE)
        return data if timed else data.isel(time=0, drop=True)  # it makes up a time


def _check_swan(source: Source) -> None:
    """The library trusts the header's counts, and fills in what is cut short."""
    counts = {}
    for key in ("LONLAT|LOCATIONS", "[AR]FREQ", "[NC]DIR", "QUANT"):
        found = re.search(rf"^(?:{key})\b.*\n\s*([0-9]+)", source.text, re.MULTILINE)
        if not found and key == "[NC]DIR":
            raise source.error("it has no directions; write two-dimensional spectra with SPEC2D")
        if not found or not 0 < int(found[1][:12]) < len(source.lines):
            raise source.error("its header is damaged or cut short; export it again")
        counts[key] = int(found[1])
    blocks = len(re.findall("FACTOR|ZERO|NODATA", source.text)) + 1
    source.limit("values", blocks * counts["[AR]FREQ"] * counts["[NC]DIR"], MAX_VALUES)


def sites(data: Any) -> list[str]:
    """The names of the sites, if it has any."""
    return [plain(site) for site in data["site"].values] if "site" in data["efth"].dims else []


def read(source: Origin, format: str, data: Any, site: Site | None) -> Spectra:
    with source.library(f"{format} spectra"):
        efth = _at_site(source, data, site)
        efth = efth.squeeze(
            [d for d in efth.dims if efth.sizes[d] == 1 and d not in ("time", "freq")]
        )
        if extra := set(efth.dims) - {"time", "freq", "dir"}:
            raise source.error(
                f"it varies along {listing(map(plain, extra))}; select with xarray first"
            )
        source.limit("values", efth.size, MAX_VALUES)
        timed = "time" in efth.coords
        efth = efth if "time" in efth.dims else efth.expand_dims("time")
        efth = efth.transpose("time", "freq", ...).compute()
        efth = efth.sortby(["time", "freq"] if timed else "freq")
        if timed and efth["time"].dtype.kind != "M":
            raise source.error("its times are not dates; decode them with xarray first")
        times = efth["time"].values.astype("datetime64[s]") if timed else None
        omega = 2 * math.pi * np.asarray(efth["freq"], float)
        density = np.asarray(efth, float) / (2 * math.pi)
        if "dir" not in efth.dims:
            return Spectra(format, omega, density, times)
        per_radian = "rad" in str(efth.attrs.get("units", ""))
        travel = (270 - np.asarray(efth["dir"], float)) % 360
        return Spectra(format, omega, density if per_radian else np.degrees(density), times, travel)


def _at_site(source: Origin, data: Any, site: Site | None) -> Any:
    efth, names = data["efth"], sites(data)
    if efth.sizes.get("lon", 1) * efth.sizes.get("lat", 1) > 1:
        lon, lat = (np.asarray(data[name], float).ravel() for name in ("lon", "lat"))
        x, y = (math.nan, math.nan) if site is None else pair("site", site)
        east, north = np.abs((lon - x + 180) % 360 - 180), np.abs(lat - y)
        step = max(np.abs(np.diff(axis)).max(initial=0) for axis in (lon, lat))
        if not max(east.min(), north.min()) <= step:
            raise source.error(
                f"it is a grid over longitude {lon.min():g} to {lon.max():g} and latitude "
                f"{lat.min():g} to {lat.max():g}; give {option('site')} as longitude,latitude there"
            )
        nearest = {"lon": int(np.argmin(east)), "lat": int(np.argmin(north))}
        return efth.isel(nearest, missing_dims="ignore")
    if site is None and len(names) <= 1:
        return efth
    if not names:
        raise source.error(f"it has no sites; leave {option('site')} out")
    if site is None or str(site) not in names:
        problem = f"it holds {len(names)} sites" if site is None else f"it has no site {site!r}"
        raise source.error(f"{problem}; give {option('site')} as one of {listing(names)}")
    return efth.isel(site=names.index(str(site)))
