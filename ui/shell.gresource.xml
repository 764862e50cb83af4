<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass">
    <file>style.css</file>
    <file>style-hc.css</file>
    <file>style-hc-dark.css</file>
  </gresource>
  <gresource prefix="/org/trailglass/Trailglass/ui">
    <file preprocess="xml-stripblanks">case-view.ui</file>
    <file preprocess="xml-stripblanks">chart-view.ui</file>
    <file preprocess="xml-stripblanks">overview-page.ui</file>
    <file preprocess="xml-stripblanks">waiting-view.ui</file>
    <file preprocess="xml-stripblanks">welcome.ui</file>
    <file preprocess="xml-stripblanks">window.ui</file>
  </gresource>
  <gresource prefix="/org/trailglass/Trailglass/icons/scalable/apps">
    <file>org.trailglass.Trailglass.svg</file>
  </gresource>
</gresources>
