<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui/pages">
    <file preprocess="xml-stripblanks">decisions-page.ui</file>
    <file preprocess="xml-stripblanks">event-detail.ui</file>
    <file preprocess="xml-stripblanks">events-page.ui</file>
    <file preprocess="xml-stripblanks">filter-picker.ui</file>
    <file preprocess="xml-stripblanks">scope-bar.ui</file>
    <file preprocess="xml-stripblanks">sign-dialog.ui</file>
    <file preprocess="xml-stripblanks">table-view.ui</file>
  </gresource>
  <gresource prefix="/org/trailglass/Trailglass/pages">
    <file>style.css</file>
  </gresource>
</gresources>
