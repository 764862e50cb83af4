odm_support = files('odm-support.c')

library_tests += {
  'odm-samples': odm_support + files('test-odm-samples.c'),
  'odm-standard': odm_support + files('test-odm-standard.c'),
  'odm-vendors': odm_support + files('test-odm-vendors.c'),
  'odm-xml': odm_support + files('test-odm-xml.c'),
}
