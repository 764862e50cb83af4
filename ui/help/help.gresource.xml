<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui/help">
    <file>style.css</file>
    <file preprocess="xml-stripblanks">window.ui</file>
  </gresource>
</gresources>
