<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui/habits">
    <file preprocess="xml-stripblanks">main-menu.ui</file>
    <file preprocess="xml-stripblanks">preferences.ui</file>
    <file preprocess="xml-stripblanks">shelf-menu.ui</file>
  </gresource>
  <gresource prefix="/org/trailglass/Trailglass/settings">
    <file>gschemas.compiled</file>
  </gresource>
</gresources>
