<p>Your data</p>
