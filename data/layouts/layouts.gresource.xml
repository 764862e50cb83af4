<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/layouts">
    <file>references.ini</file>
    <file>tables.ini</file>
  </gresource>
</gresources>
