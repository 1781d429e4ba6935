"""The trajectory tree: branch and bound over the ways in which diffusion can go.

`prover` is the method. It picks cost limits (`deepening`), and searches each (`iteration`) as a
list of open `subtrees`, which `workers` take up. All other modules but `layout` and `polish` are
kernels: two walks (`rounds`; `lazy`, `abstract`, `memo`) over one `stack`, `simplex` and `goal`.
"""
