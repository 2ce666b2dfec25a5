"""Sets and marks coding theory exercises.

__init__.pyi lists the whole public API. Each name is imported when it is first used, so that a
command loads only what it needs.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
