"""A session or measured files in, results out. Nothing here touches an instrument or the disk."""
