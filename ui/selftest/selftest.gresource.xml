<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui/selftest">
    <file preprocess="xml-stripblanks">dialog.ui</file>
  </gresource>
</gresources>
