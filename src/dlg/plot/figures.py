"""The figures of an ensemble. Each function returns a Matplotlib Figure."""

from collections.abc import Callable

from matplotlib.figure import Figure

from dlg.errors import InputError
from dlg.plot import histories, panels
from dlg.plot.polar import sigma_polar
from dlg.plot.style import new_figure
from dlg.waves.ensemble import Ensemble, require_waves
from dlg.waves.self_check import target_law
from dlg.waves.sigma_map import SigmaMap


def spectra(waves: Ensemble) -> Figure:
    """Draw the sea's spectrum, the RAO and the response's spectrum, as the components hold them.

    Parameters
    ----------
    waves : Ensemble
        The design waves.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    figure, axes = new_figure(1, 3, size=(11.6, 3.5))
    panels.sea_spectrum(axes[0], require_waves(waves))
    panels.rao(axes[1], waves)
    panels.response_spectrum(axes[2], waves)
    return figure


def phase_parameters(waves: Ensemble) -> Figure:
    """Draw the fitted phase parameters lambda beside the response's amplitudes.

    Parameters
    ----------
    waves : Ensemble
        Design waves of the method ``"subplex"``.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    figure, axes = new_figure(1, 2)
    panels.amplitudes(axes[0], require_waves(waves))
    panels.phase_parameters(axes[1], waves)
    return figure


def characteristic_functions(waves: Ensemble) -> Figure:
    """Draw the characteristic functions of the target, the waves and any fitted phases.

    Parameters
    ----------
    waves : Ensemble
        Design waves of the method ``"joint"`` or ``"subplex"``.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    figure, axes = new_figure(1, 2)
    panels.characteristic_functions(axes[0], axes[1], require_waves(waves))
    return figure


def extreme_density(waves: Ensemble) -> Figure:
    """Draw the histogram of the response at t = 0, against the target's density.

    Parameters
    ----------
    waves : Ensemble
        The design waves.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    figure, axes = new_figure(size=(7.6, 4.0))
    panels.extremes(axes[0], require_waves(waves))
    return figure


def time_series(waves: Ensemble) -> Figure:
    """Draw the responses and the incident waves, with their means and the scaled autocorrelation.

    Parameters
    ----------
    waves : Ensemble
        The design waves.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    figure, axes = new_figure(2, 1, size=(11.6, 6.8))
    t = histories.times(require_waves(waves))
    histories.response(axes[0], waves, t)
    histories.elevation(axes[1], waves, t)
    return figure


def overview(waves: Ensemble) -> Figure:
    """Draw the time series, the extreme's density and the response's spectrum on one sheet.

    Parameters
    ----------
    waves : Ensemble
        The design waves.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    figure, axes = new_figure(2, 2, size=(12, 6.8), widths=(1.8, 1))
    t = histories.times(require_waves(waves))
    histories.response(axes[0], waves, t)
    panels.extremes(axes[1], waves)
    histories.elevation(axes[2], waves, t)
    panels.response_spectrum(axes[3], waves)
    return figure


def _stored_polar(waves: Ensemble) -> Figure:
    try:
        sigmas = SigmaMap(**waves.provenance.sigma_map or {})
    except (TypeError, ValueError):
        raise InputError(
            "these waves hold no sigmas over heading and speed; dlg generate stores them for an "
            "RAO file with several headings or speeds"
        ) from None
    return sigma_polar(sigmas, mark=(waves.components.heading, waves.sigma))


FIGURES: dict[str, Callable[[Ensemble], Figure]] = {
    "overview": overview,
    "spectra": spectra,
    "lambda": phase_parameters,
    "characteristic": characteristic_functions,
    "extremes": extreme_density,
    "series": time_series,
    "polar": _stored_polar,
}
CAPTIONS = {
    "overview": "Responses and incident waves about the event, the extreme's density, and the "
    "response's spectrum.",
    "series": "Responses and incident waves about the event. In a Gaussian sea their means follow "
    "the dashed curves. Those of the subplex method stray from them, since its fit locks a few "
    "large components.",
    "extremes": "The response at t = 0, and its target if it has one.",
    "spectra": "The sea, the RAO and the response, at the frequencies of the components.",
    "lambda": "The response's amplitudes, and the phase parameter fitted to each.",
    "characteristic": "The characteristic function of the extreme, and its target.",
    "polar": "Sigma at each heading and speed. Headings lie where their waves come from, with the "
    "bow up the page. Only the dots are computed.",
}


def figure_names(waves: Ensemble) -> list[str]:
    """The keys of FIGURES that mean something for these waves."""
    suits = {
        "lambda": waves.lam is not None,
        "characteristic": target_law(waves) is not None and waves.amplitude.ndim == 1,
        "polar": waves.provenance.sigma_map is not None,
    }
    return [name for name in FIGURES if suits.get(name, True)]
