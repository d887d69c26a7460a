<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-curvedesigner">
    <comment>Curve Designer document</comment>
    <sub-class-of type="application/json"/>
    <icon name="curvedesigner"/>
    <glob pattern="*.curves"/>
    <magic priority="60">
      <match type="string" offset="0:16" value="&quot;format&quot;: &quot;curvedesigner&quot;"/>
    </magic>
  </mime-type>
</mime-info>
