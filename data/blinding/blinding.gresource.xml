<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/blinding">
    <file>treatment.ini</file>
  </gresource>
</gresources>
