<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui/plan">
    <file preprocess="xml-stripblanks">draft.ui</file>
    <file preprocess="xml-stripblanks">name-list.ui</file>
    <file preprocess="xml-stripblanks">page.ui</file>
    <file preprocess="xml-stripblanks">picker.ui</file>
    <file preprocess="xml-stripblanks">review.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
