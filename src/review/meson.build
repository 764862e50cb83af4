library_deps += [
  dependency('json-glib-1.0', version: '>= 1.6'),
  dependency('libsodium', version: '>= 1.0.18'),
]
