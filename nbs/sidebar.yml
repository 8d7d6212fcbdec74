website:
  sidebar:
    style: docked
    collapse-level: 1
    contents:
      - index.ipynb
      - 00_beginning/01_logarithm.ipynb
      - section: "How to"
        contents: 00_howto/*
      - section: "1. The scalar problem"
        contents: 01_scalar/*
      - section: "2. Bounds for matrices"
        contents: 02_bounds/*
      - section: "3. One dense matrix"
        contents: 03_dense/*
      - section: "4. Measured data"
        contents: 04_structured/*
      - section: "5. Stacks"
        contents: 05_stacks/*
      - section: "6. Sparse matrices"
        contents: 06_sparse/*
      - section: "7. More digits"
        contents: 07_precise/*
      - section: "8. Pairs, paths and powers"
        contents: 08_branches/*
      - section: "Experiments"
        contents: 09_experiments/*
      - section: "Reference"
        contents: 10_reference/*
      - section: "Internals"
        contents:
          - section: "core"
            contents: internals/core/*
          - section: "dense"
            contents: internals/dense/*
          - section: "structured"
            contents: internals/structured/*
          - section: "arrays"
            contents: internals/arrays/*
          - section: "kernels"
            contents: internals/kernels/*
          - section: "driver"
            contents: internals/driver/*
          - section: "derivatives"
            contents: internals/derivatives/*
          - section: "branches"
            contents: internals/branches/*
          - section: "powers"
            contents: internals/powers/*
          - section: "sparse"
            contents: internals/sparse/*
          - section: "precise"
            contents: internals/precise/*
          - section: "interface"
            contents: internals/interface/*
          - section: "testing"
            contents: internals/testing/*
