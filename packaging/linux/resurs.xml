<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-resurs+json">
    <comment>Resurs project</comment>
    <comment xml:lang="ru">Проект Resurs</comment>
    <comment xml:lang="uk">Проєкт Resurs</comment>
    <sub-class-of type="application/json"/>
    <icon name="resurs"/>
    <glob pattern="*.resurs"/>
  </mime-type>
</mime-info>
