project:
  output-dir: _docs

website:
  title: "padelog"
  site-url: "/"
  description: "The matrix logarithm, with its truncation error known in advance"
  repo-branch: main
  repo-url: ""
