<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-copestone">
    <comment>Copestone project</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="copestone"/>
    <glob pattern="*.copestone"/>
    <magic priority="70">
      <match type="string" offset="0" value="SQLite format 3">
        <match type="string" offset="68" value="Cope"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
