<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui">
    <file preprocess="xml-stripblanks">deliveries-view.ui</file>
    <file preprocess="xml-stripblanks">fitness-view.ui</file>
    <file preprocess="xml-stripblanks">import-assistant.ui</file>
    <file preprocess="xml-stripblanks">mapping-form.ui</file>
    <file preprocess="xml-stripblanks">mapping-preview.ui</file>
    <file preprocess="xml-stripblanks">record-view.ui</file>
    <file preprocess="xml-stripblanks">sources-page.ui</file>
  </gresource>
</gresources>
