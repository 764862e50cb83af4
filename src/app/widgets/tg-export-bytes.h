/* Saves something small that is ready, such as a chart, as an export of the session's case. */
#pragma once

#include "app/models/tg-session.h"

/* Fails if the reader may not export. @what names it in the log: "chart". */
gboolean tg_export_bytes (TgSession *session, const char *what, const char *path,
                          gconstpointer data, gsize length, GError **error);
