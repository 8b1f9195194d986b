"""Reading GAMS output, and comparing results with it. No GAMS installation is needed."""

from olgpy.gams.comparison.result import Comparison
from olgpy.gams.comparison.steps import compare
from olgpy.gams.listing.reader import Listing, read_listing

__all__ = ["Comparison", "Listing", "compare", "read_listing"]
