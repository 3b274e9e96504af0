<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-pollex-project">
    <comment>Pollex project</comment>
    <sub-class-of type="application/json"/>
    <icon name="pollex"/>
    <glob pattern="*.pollex"/>
  </mime-type>
  <mime-type type="text/x-pig-fingering">
    <comment>Piano fingering (PIG)</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*_fingering.txt"/>
  </mime-type>
  <mime-type type="application/vnd.recordare.musicxml+xml">
    <comment>MusicXML score</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.musicxml"/>
  </mime-type>
  <mime-type type="application/vnd.recordare.musicxml">
    <comment>Compressed MusicXML score</comment>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.mxl"/>
  </mime-type>
</mime-info>
