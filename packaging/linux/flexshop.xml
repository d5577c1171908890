<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-flexshop">
    <comment>Flexshop project</comment>
    <sub-class-of type="application/json"/>
    <icon name="flexshop"/>
    <glob pattern="*.flexshop"/>
  </mime-type>
</mime-info>
