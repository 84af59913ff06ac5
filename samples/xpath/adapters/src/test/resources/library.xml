<?xml version="1.0" encoding="UTF-8"?>
<?catalogue version="2"?>
<!-- before the root -->
<library xmlns:a="urn:archive" xml:lang="en-GB">
  <shelf id="s1" floor="1">
    <book year="1998" pages="310" a:state="worn"><title>Tides &amp; Currents</title><price>12.50</price></book>
    <book year="2004" pages="96"><title xml:lang="de">Über   Brücken</title><price>7</price><!-- on loan --></book>
    <book year="2004"><title>Knots<![CDATA[ <and> ]]>Splices</title><price>n/a</price></book>
  </shelf>
  <shelf id="s2" floor="2">
    <a:box><a:map scale="25000">Coast <div>north</div> and <div>south</div></a:map><?shelve later?></a:box>
    <extra xmlns="urn:extra"><book year="2019"><price>-3.25</price></book></extra>
    <mod/>
  </shelf>
</library>
<!-- after the root -->
