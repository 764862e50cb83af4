<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass/selftest">
    <file compressed="true">checks/access.cases</file>
    <file compressed="true">checks/changes.cases</file>
    <file compressed="true">checks/collection.cases</file>
    <file compressed="true">checks/integrity.cases</file>
    <file compressed="true">checks/patterns.cases</file>
    <file compressed="true">checks/rules.cases</file>
    <file compressed="true">episodes.cases</file>
    <file compressed="true">indicators.cases</file>
    <file compressed="true">study/events.csv</file>
    <file compressed="true">study/plan.ini</file>
    <file compressed="true">study/sites.csv</file>
    <file compressed="true">readers.cases</file>
    <file compressed="true">readers/cut-short.xpt</file>
    <file compressed="true">readers/openclinica.xls</file>
    <file compressed="true">readers/secutrial.zip</file>
    <file compressed="true">readers/trail.sas7bdat</file>
    <file compressed="true">readers/trail.xlsx</file>
    <file compressed="true">readers/vs.xpt</file>
    <file compressed="true">signatures/openssl.log</file>
    <file compressed="true">signatures/selftest.identity</file>
    <file compressed="true">statistics.cases</file>
  </gresource>
</gresources>
