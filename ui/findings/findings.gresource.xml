<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui/findings">
    <file preprocess="xml-stripblanks">coverage-view.ui</file>
    <file preprocess="xml-stripblanks">desk.ui</file>
    <file preprocess="xml-stripblanks">entry-dialog.ui</file>
    <file preprocess="xml-stripblanks">finding-list.ui</file>
    <file preprocess="xml-stripblanks">finding-row.ui</file>
    <file preprocess="xml-stripblanks">findings-page.ui</file>
    <file preprocess="xml-stripblanks">group-list.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
