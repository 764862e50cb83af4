library_deps += [
  dependency('sqlite3'),
  dependency('libzstd'),
  dependency('libxxhash'),
]
