"""numba's compiler, without the work that kernels do not need. The results are the same.

`pipeline` compiles a kernel together with all that it calls, `libraries` optimises that code, and `calls` is
quick about numba's own functions. All three use numba's private API, and `suites.compiling` has the fallback.
"""
