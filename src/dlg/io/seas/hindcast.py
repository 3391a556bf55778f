"""Spectra in wavespectra's xarray layout, and the NetCDF layouts of the wave models."""

import copy
import math
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from dlg.errors import install_hint
from dlg.io.asking import Options, listing, option, pair
from dlg.io.seas.series import Spectra
from dlg.io.source import MAX_VALUES, Loaded, Origin, Source, plain

Site = str | int | tuple[float, float]


@contextmanager
def library(source: Origin) -> Iterator[Any]:
    try:
        import wavespectra
    except ImportError:
        raise source.error(
            f"reading it needs the wavespectra library; {install_hint('spectra')}"
        ) from None
    with source.library("wave spectra"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a row that it cannot parse comes back as missing
        yield wavespectra


def parsed(source: Source, reader: str, name: str = "1.spec", **flags: object) -> Any:
    """What one of wavespectra's readers makes of the file, once it is decoded and unzipped."""
    with library(source) as wavespectra, tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_text(source.text.strip("\n") + "\n", "ascii", "replace")
        return getattr(wavespectra, reader)(str(path), **flags)


def read_ww3(source: Source, options: Options) -> Spectra:
    return spectra(source, parsed(without_blank_lines(source), "read_ww3_station"), options)


def without_blank_lines(source: Source) -> Source:
    twin = copy.copy(source)
    twin.text = "\n".join(text for _, text in source.lines)
    return twin


def read_dataset(source: Loaded, options: Options) -> Spectra:
    data = source.data
    if "efth" not in data or "freq" not in data.coords:
        return spectra(source, _of_model(source, data), options)
    with source.library("wave spectra"):
        if "rad" in str(data["freq"].attrs.get("units", "")):
            raise source.error(
                "its freq is in rad/s, where wavespectra's layout has Hz; convert both it and efth"
            )
        if "dir" in data["efth"].dims and data.sizes["dir"] > 3 and _in_radians(data["dir"]):
            raise source.error(
                "its dir is in radians, so it is not in wavespectra's layout; give the degrees "
                "clockwise from north that the waves come from, and efth per degree"
            )
    return spectra(source, data, options)


def _in_radians(angles: Any) -> bool:
    return bool(np.abs(angles).max() < 7)


def _of_model(source: Loaded, data: Any) -> Any:
    """WAVEWATCH III, SWAN and ERA5. The library assumes their usual conventions, so check those."""
    with library(source) as wavespectra:
        swan, ww3 = "density" in data, "efth" in data
        said = (
            " ".join(map(str, data["direction"].attrs.values())).lower()
            if "direction" in data
            else ""
        )
        if (swan or ww3) and "direction" in data and _in_radians(data["direction"]) != swan:
            raise source.error(
                "its directions are not in the unit that SWAN or WAVEWATCH III writes, so their "
                "meaning is unknown; save it in wavespectra's layout"
            )
        cartesian = "cartesian" in str(data.attrs.get("Directional_convention", "")).lower()
        found = wavespectra.read_dataset(data.copy().chunk("auto"))  # it scales in place
        if swan and cartesian:
            found = found.assign_coords(dir=(270 - found["dir"]) % 360)
        elif ww3 and "from_direction" in said:
            found = found.assign_coords(dir=(found["dir"] + 180) % 360)
        return found.assign(efth=found["efth"].assign_attrs(units=""))  # now per degree


def read_wwm(source: Loaded, options: Options) -> Spectra:
    """Action density over directions of travel, in radians counter-clockwise from east."""
    with source.library("WWM spectra"):
        source.limit("values", source.data["AC"].size, 10 * MAX_VALUES)
        names = {"nfreq": "freq", "ndir": "dir", "nbstation": "site", "ocean_time": "time"}
        data = source.data.rename(names)
        efth = (data["AC"] * data["SPSIG"] * 2 * math.pi).assign_attrs(units="m2/Hz/rad")
        data = data.assign(efth=efth).assign_coords(
            freq=data["SPSIG"].values / (2 * math.pi), dir=270 - np.degrees(data["SPDIR"].values)
        )
        return replace(spectra(source, data, options), doubts=_against_the_wind(data))


def _against_the_wind(data: Any) -> tuple[str, ...]:
    """The shortest waves run with a fresh wind."""
    if "Uwind" not in data or "Vwind" not in data:
        return ()
    short = data["efth"].where(data["freq"] > 0.25, 0)
    waves = (short * np.exp(1j * data["SPDIR"])).sum(["freq", "dir"])
    wind = data["Uwind"] + 1j * data["Vwind"]
    apart = np.angle((waves / wind).where((abs(wind) > 8) & (abs(waves) > 0)), deg=True)
    if not np.count_nonzero(np.abs(apart) > 120) > np.count_nonzero(np.abs(apart) <= 120):
        return ()
    return ("its short waves run against its wind; check that SPDIR is their direction of travel",)


def with_moments(density: Any, bearing: Any, r1: Any, second: Any = math.nan) -> Any:
    """A dataset of densities per Hz, with the mean bearing that each frequency comes from."""
    first = r1 * np.exp(1j * np.radians(270 - bearing))
    efth = density.assign_coords(first_moment=first, second_moment=second + 0 * first)
    return efth.to_dataset(name="efth")


def spectra(source: Origin, data: Any, options: Options) -> Spectra:
    with source.library("wave spectra"):
        efth = data["efth"]
        sites = tuple(map(plain, data["site"].values)) if "site" in efth.dims else ()
        grid = ", ".join(
            f"{axis} {float(data[axis].min()):g} to {float(data[axis].max()):g}"
            for axis in ("lon", "lat")
            if efth.sizes.get("lon", 1) * efth.sizes.get("lat", 1) > 1
        )
        if options.any_site:
            efth = efth.isel(site=0, lon=0, lat=0, missing_dims="ignore")
        else:
            efth = _at_site(source, data, sites, options.site)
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
        travel = (270 - np.asarray(efth["dir"], float)) % 360 if "dir" in efth.dims else None
        if travel is not None:
            density = density if "rad" in str(efth.attrs.get("units", "")) else np.degrees(density)
            travel, first = np.unique(travel.round(6) % 360, return_index=True)  # 360 repeats 0
            density = density[..., first]
        names = ("first_moment", "second_moment")
        held = travel is None and names[0] in efth.coords
        moments = (
            np.array([efth[name].broadcast_like(efth).transpose(*efth.dims) for name in names])
            if held
            else None
        )
        return Spectra(omega, density, times, travel, moments, (), sites * (len(sites) > 1), grid)


def _at_site(source: Origin, data: Any, names: tuple[str, ...], site: object) -> Any:
    efth = data["efth"]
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
