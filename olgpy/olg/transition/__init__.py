"""OLGMultiR: the perfect-foresight transition, one file a sector.

An equation that links two periods or ages is indexed by the earlier ones, (t, g). The listing
indexes it by (TTP+1, G+1).
"""

from olgpy.olg.transition.layout import Layout, layout_of
from olgpy.olg.transition.model import build_model, fill_sums, window

__all__ = ["Layout", "build_model", "fill_sums", "layout_of", "window"]
