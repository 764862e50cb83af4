<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/layouts">
    <file>common.ini</file>
    <file>references.ini</file>
    <file>vendors/castor.ini</file>
    <file>vendors/databases.ini</file>
    <file>vendors/odk.ini</file>
    <file>vendors/openclinica.ini</file>
    <file>vendors/rave.ini</file>
    <file>vendors/redcap.ini</file>
    <file>vendors/secutrial.ini</file>
    <file>vendors/taxonomy.ini</file>
    <file>vendors/viedoc.ini</file>
  </gresource>
</gresources>
