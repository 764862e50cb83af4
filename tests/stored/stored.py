"""What freezing a case and testing it share: what is asked of the case."""

# The columns that stored decisions depend on. Wording and later columns may change.
LISTINGS = {
    "events": ("events case", "id timestamp type subject item old_value new_value user"),
    "findings": ("findings case --status decided", "id check status decision"),
    "decisions": ("decisions case", ""),
    "accounts": ("accounts case", ""),
    "plan": ("plan case show", "section key value"),
}
