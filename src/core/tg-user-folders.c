#include "core/tg-user-folders.h"

static _Thread_local const char *diversion;

const char *
tg_user_folders_get_data (void)
{
  return diversion != NULL ? diversion : g_get_user_data_dir ();
}

const char *
tg_user_folders_get_state (void)
{
  return diversion != NULL ? diversion : g_get_user_state_dir ();
}

void
tg_user_folders_divert (const char *folder)
{
  diversion = folder;
}
