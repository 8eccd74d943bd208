"""The mathematics of Resurs: residual life, inspection and maintenance.

Each method is one module (or package) with a frozen input dataclass, one function and a frozen
result that carries its inputs and warnings. The public names are those in a module's `__all__`.
"""
