"""The report to hand over."""

import os
from pathlib import Path

from dlg.errors import InputError
from dlg.nonlinear.result import SystemMaximum
from dlg.plot.campaign_report import ReportedCampaign, campaign_report
from dlg.plot.ensemble_report import ensemble_report
from dlg.plot.screening import screening_report
from dlg.waves.ensemble import Ensemble
from dlg.waves.sigma_map import SigmaMap


def report(
    subject: Ensemble | ReportedCampaign | SystemMaximum,
    path: str | os.PathLike[str],
    *,
    title: str | None = None,
    sigmas: SigmaMap | None = None,
) -> Path:
    """Write one self-contained HTML page on design waves, a campaign or a screening.

    The page holds the inputs, design values, self-checks, warnings and figures, and says how to
    make them again.

    Parameters
    ----------
    subject : Ensemble or Campaign or SystemMaximum
        What to report on. A `SystemMaximum` must come from screening.
    path : str or Path
        The HTML file to write.
    title : str, optional
        The page's title. The default is made from the subject.
    sigmas : SigmaMap, optional
        A result of `dlg.sigma_map`, which adds the polar plot to an ensemble's page. Campaigns, and
        waves from ``dlg generate``, bring their own.

    Returns
    -------
    Path
        The file that was written.
    """
    if sigmas is not None and not (isinstance(sigmas, SigmaMap) and isinstance(subject, Ensemble)):
        raise InputError("sigmas must come from dlg.sigma_map, and goes with an Ensemble only")
    if isinstance(subject, Ensemble):
        return ensemble_report(subject, path, title, sigmas)
    if isinstance(subject, SystemMaximum):
        return screening_report(subject, path, title)
    if not isinstance(subject, ReportedCampaign):
        raise InputError(
            "subject must be an Ensemble or a Campaign, or the result of screening, not "
            + type(subject).__name__
        )
    return campaign_report(subject, path, title)
