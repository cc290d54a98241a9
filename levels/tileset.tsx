<?xml version='1.0' encoding='UTF-8'?>
<tileset version="1.10" tiledversion="1.10.2" name="detour" tilewidth="48" tileheight="48" tilecount="32" columns="8">
 <image source="tileset.png" width="384" height="192" />
 <tile id="0">
  <properties>
   <property name="terrain" type="string" value="grass" />
   <property name="cost" type="float" value="1.5" />
  </properties>
 </tile>
 <tile id="1">
  <properties>
   <property name="terrain" type="string" value="road" />
   <property name="cost" type="float" value="1.0" />
  </properties>
 </tile>
 <tile id="2">
  <properties>
   <property name="terrain" type="string" value="sand" />
   <property name="cost" type="float" value="3.0" />
  </properties>
 </tile>
 <tile id="3">
  <properties>
   <property name="terrain" type="string" value="bridge" />
   <property name="cost" type="float" value="1.0" />
  </properties>
 </tile>
 <tile id="4">
  <properties>
   <property name="terrain" type="string" value="paving" />
   <property name="cost" type="float" value="1.5" />
  </properties>
 </tile>
 <tile id="5">
  <properties>
   <property name="terrain" type="string" value="water" />
   <property name="solid" type="bool" value="true" />
  </properties>
 </tile>
 <tile id="6">
  <properties>
   <property name="terrain" type="string" value="stone" />
   <property name="solid" type="bool" value="true" />
  </properties>
 </tile>
 <tile id="7">
  <properties>
   <property name="terrain" type="string" value="tree" />
   <property name="solid" type="bool" value="true" />
  </properties>
 </tile>
 <tile id="8">
  <properties>
   <property name="terrain" type="string" value="brick" />
   <property name="solid" type="bool" value="true" />
  </properties>
 </tile>
 <tile id="9">
  <properties>
   <property name="terrain" type="string" value="crate" />
   <property name="solid" type="bool" value="true" />
  </properties>
 </tile>
 <tile id="10">
  <properties>
   <property name="terrain" type="string" value="barrel" />
   <property name="solid" type="bool" value="true" />
  </properties>
 </tile>
 <tile id="11">
  <properties>
   <property name="terrain" type="string" value="barricade" />
   <property name="solid" type="bool" value="true" />
  </properties>
 </tile>
 <tile id="12" type="door" />
 <tile id="13" type="door">
  <properties>
   <property name="open" type="bool" value="true" />
  </properties>
 </tile>
 <tile id="16" type="npc">
  <properties>
   <property name="kind" type="string" value="player" />
  </properties>
 </tile>
 <tile id="17" type="npc">
  <properties>
   <property name="kind" type="string" value="hunter" />
  </properties>
 </tile>
 <tile id="18" type="npc">
  <properties>
   <property name="kind" type="string" value="guard" />
  </properties>
 </tile>
 <tile id="19" type="npc">
  <properties>
   <property name="kind" type="string" value="heavy" />
  </properties>
 </tile>
 <tile id="20" type="npc">
  <properties>
   <property name="kind" type="string" value="hovercraft" />
  </properties>
 </tile>
 <tile id="21" type="npc">
  <properties>
   <property name="kind" type="string" value="swarm" />
  </properties>
 </tile>
 <tile id="23" type="sign">
  <properties>
   <property name="text" type="string" value="" />
  </properties>
 </tile>
 <tile id="24" type="flag" />
 <tile id="25" type="exit" />
 <tile id="26" type="switch">
  <properties>
   <property name="gates" type="string" value="" />
  </properties>
 </tile>
 <tile id="28" type="supply" />
 <tile id="29" type="repair" />
 <tile id="30" type="npc">
  <properties>
   <property name="kind" type="string" value="column" />
  </properties>
 </tile>
</tileset>
