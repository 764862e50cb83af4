<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui/scores">
    <file preprocess="xml-stripblanks">matrix-view.ui</file>
    <file preprocess="xml-stripblanks">score-detail.ui</file>
    <file preprocess="xml-stripblanks">scorecards-page.ui</file>
  </gresource>
</gresources>
