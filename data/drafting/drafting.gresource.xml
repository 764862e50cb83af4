<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/drafting">
    <file>countries.ini</file>
    <file>rules.ini</file>
  </gresource>
</gresources>
