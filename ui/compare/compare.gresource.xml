<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui/compare">
    <file preprocess="xml-stripblanks">casebook.ui</file>
    <file preprocess="xml-stripblanks">choice.ui</file>
    <file preprocess="xml-stripblanks">comparison.ui</file>
    <file preprocess="xml-stripblanks">datasets.ui</file>
    <file preprocess="xml-stripblanks">design.ui</file>
    <file preprocess="xml-stripblanks">moment-entry.ui</file>
    <file preprocess="xml-stripblanks">moments.ui</file>
    <file preprocess="xml-stripblanks">page.ui</file>
  </gresource>
</gresources>
