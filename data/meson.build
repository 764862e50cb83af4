# What the desktop reads. The other folders here are compiled into the programs.
subdir('desktop')
