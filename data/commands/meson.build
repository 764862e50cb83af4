# Man pages and completion are written from the built programs' help, so they cannot go stale.
write_man_page = find_program('write-man-page.py')
write_completion = find_program('write-completion.py')

foreach name, program : { 'trailglass': trailglass, 'trailglass-cli': trailglass_cli }
  custom_target(
    input: name + '.1.in',
    output: name + '.1',
    command: [write_man_page, program, '@INPUT@'],
    depend_files: 'commandhelp.py',
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endforeach

foreach shell, path : {
  'bash': ['bash-completion/completions', 'trailglass-cli'],
  'zsh': [get_option('zsh_completion_dir'), '_trailglass-cli'],
  'fish': ['fish/vendor_completions.d', 'trailglass-cli.fish'],
}
  custom_target(shell + '-completion',
    output: path[1],
    command: [write_completion, trailglass_cli, shell],
    depend_files: 'commandhelp.py',
    capture: true,
    install: true,
    install_dir: get_option('datadir') / path[0],
  )
endforeach
