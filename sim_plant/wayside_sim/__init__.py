"""The simulated railway: plant physics, the judges that watch it, and the trials that run both."""
