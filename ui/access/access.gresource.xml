<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/ui/access">
    <file preprocess="xml-stripblanks">account-rows.ui</file>
    <file preprocess="xml-stripblanks">accounts-window.ui</file>
    <file preprocess="xml-stripblanks">authenticator.ui</file>
    <file preprocess="xml-stripblanks">credential-form.ui</file>
    <file preprocess="xml-stripblanks">form-dialog.ui</file>
    <file preprocess="xml-stripblanks">lock-screen.ui</file>
    <file preprocess="xml-stripblanks">own-trail-view.ui</file>
    <file preprocess="xml-stripblanks">reader-badge.ui</file>
  </gresource>
</gresources>
