# Both read the whole project, since moving a source file breaks documents that the commit does not touch.
- id: ctx-check
  name: ctx check
  description: Stop a commit that leaves an error in the markdown context. Runs the ctx-tui that is installed.
  entry: ctx-tui check
  language: system
  pass_filenames: false
  always_run: true

- id: ctx-check-from-source
  name: ctx check
  description: The same, with a ctx-tui that pre-commit builds once, which takes minutes.
  entry: ctx-tui check
  language: rust
  pass_filenames: false
  always_run: true
