subdir('package')
subdir('table')
subdir('binary')
subdir('odm')
