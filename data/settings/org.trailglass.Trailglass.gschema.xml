<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="trailglass">
  <enum id="org.trailglass.Trailglass.Style">
    <value nick="system" value="0"/>
    <value nick="light" value="1"/>
    <value nick="dark" value="2"/>
  </enum>
  <enum id="org.trailglass.Trailglass.Times">
    <value nick="utc" value="0"/>
    <value nick="site" value="1"/>
  </enum>
  <enum id="org.trailglass.Trailglass.Paper">
    <value nick="region" value="0"/>
    <value nick="a4" value="1"/>
    <value nick="letter" value="2"/>
  </enum>
  <schema id="org.trailglass.Trailglass" path="/org/trailglass/Trailglass/">
    <key name="style" enum="org.trailglass.Trailglass.Style">
      <default>'system'</default>
      <summary>Whether the window is light or dark</summary>
    </key>
    <key name="times" enum="org.trailglass.Trailglass.Times">
      <default>'utc'</default>
      <summary>Whether a case opens in UTC or in site time</summary>
    </key>
    <key name="paper" enum="org.trailglass.Trailglass.Paper">
      <default>'region'</default>
      <summary>The paper size that reports start with</summary>
    </key>
    <key name="offer-set-up" type="b">
      <default>true</default>
      <summary>Whether Set Up is offered when a package is first opened</summary>
    </key>
    <key name="remember-recent" type="b">
      <default>true</default>
      <summary>Whether recent cases are remembered</summary>
    </key>
    <key name="window-width" type="i">
      <range min="360" max="16384"/>
      <default>1280</default>
      <summary>The width of the window</summary>
    </key>
    <key name="window-height" type="i">
      <range min="300" max="16384"/>
      <default>720</default>
      <summary>The height of the window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximised</summary>
    </key>
    <key name="hidden-kinds" type="as">
      <default>['other', 'signed', 'locked']</default>
      <summary>The kinds of event that timelines leave out</summary>
    </key>
    <key name="columns" type="a{sa(sib)}">
      <default>{}</default>
      <summary>For each table, its columns in order: name, width and whether shown</summary>
    </key>
  </schema>
</schemalist>
