# The terminal's own sixteen colours, so that it reads on a light or a dark background.
# A style is any of: a colour, `on` and a colour, bold, dim, italic, underlined, reversed.
base: ""
dim: dim
border: dim
accent: cyan
selection: reversed
idle-selection: bold
error: red
warning: yellow
hint: blue
good: green
found: black on yellow
title: bold cyan
heading: bold blue
code: magenta
link: underlined blue
added: green
removed: red
keyword: magenta
string: green
comment: dim italic
constant: yellow
function: blue
type: cyan
