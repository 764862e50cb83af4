/* A horizontal box that goes on to further lines where its children would not fit on one, as with
 * large text or long translations. While they fit, it is laid out like any GtkBox.
 *
 * "spacing" and "homogeneous" are set as properties, not with GtkBox's functions. */
#pragma once

#include <gtk/gtk.h>

#define TG_TYPE_WRAP_BOX (tg_wrap_box_get_type ())
G_DECLARE_FINAL_TYPE (TgWrapBox, tg_wrap_box, TG, WRAP_BOX, GtkBox)
