<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui/reports">
    <file preprocess="xml-stripblanks">page.ui</file>
  </gresource>
</gresources>
