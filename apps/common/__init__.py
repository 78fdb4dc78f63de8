"""The toolbox that the apps share. It knows nothing of projects."""
