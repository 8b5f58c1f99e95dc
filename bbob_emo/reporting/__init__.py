"""Reports on COCO logs, and the logs as an object to compute and plot from."""

from bbob_emo.reporting.loading import load_results
from bbob_emo.reporting.references import make_reference
from bbob_emo.reporting.results import Results
from bbob_emo.reporting.writing import report, report_each_suite

__all__ = ["Results", "load_results", "make_reference", "report", "report_each_suite"]
