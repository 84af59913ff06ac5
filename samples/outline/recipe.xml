<?xml version="1.0" encoding="UTF-8"?>
<!-- The outline leaves comments out. -->
<recipe name="Flatbread" serves="4">
  <ingredients>
    <item grams="300">flour</item>
    <item grams="180">water</item>
  </ingredients>
  <step>
    Knead, rest for an hour,
    and bake in a dry pan.
  </step>
  <note><![CDATA[Rest < 1 hour & it tears.]]></note>
</recipe>
