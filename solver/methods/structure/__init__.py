"""The structure as the hand methods see it: members, freedoms, loads and sways, in small dense matrices."""
