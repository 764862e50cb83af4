/* Parses what certutil -hashfile and PowerShell's Get-FileHash print. */
#pragma once

#include "core/tg-text.h"
#include "import/package/tg-checksum-list.h"

/* Fills the empty @list. FALSE, with the list untouched, if @text is in none of those forms. */
gboolean tg_windows_checksums_read (TgChecksumList *list, TgText text);
