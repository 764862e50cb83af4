<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/systems">
    <file>logging.ini</file>
  </gresource>
</gresources>
