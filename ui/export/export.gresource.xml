<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui/export">
    <file preprocess="xml-stripblanks">button.ui</file>
    <file preprocess="xml-stripblanks">dialog.ui</file>
  </gresource>
</gresources>
