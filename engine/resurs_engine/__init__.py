"""The mathematics of Resurs: residual life, inspection and maintenance.

Each method is one module (or package) with a frozen input dataclass, one function and a frozen
result that carries its inputs and warnings. A result's `headline` is the figure to act on.
The public names are those in a module's `__all__`; the package `resurs_app` is private.
"""
