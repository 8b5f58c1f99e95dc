"""From folders, archives and official names to a `Study`."""

import lazy_loader

# The modules that ../__init__.pyi offers.
__getattr__, *_ = lazy_loader.attach(__name__, ["bundles", "logs", "reference_table"])
