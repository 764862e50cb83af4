<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/seal">
    <file>check.sh</file>
  </gresource>
</gresources>
