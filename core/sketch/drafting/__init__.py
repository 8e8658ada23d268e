"""What a drafter does to several things at once: selecting, moving, copying, and typing points."""
