<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/vocabularies">
    <file>fhir.ini</file>
    <file>inform.ini</file>
    <file>odm.ini</file>
    <file>openclinica.ini</file>
    <file>rave.ini</file>
    <file>viedoc.ini</file>
  </gresource>
</gresources>
