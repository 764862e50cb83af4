<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui/timeline">
    <file preprocess="xml-stripblanks">page.ui</file>
    <file preprocess="xml-stripblanks">view.ui</file>
  </gresource>
</gresources>
