# Splits a log into one file a trial, as the course's parser does, and lists each with its frequency.
{ sub(/\r$/, "") }
/^Frequency:/ { frequency = $2 }
/^Data/ { file = sprintf("%s/t%04d", dir, count++); print file, frequency > (dir "/list"); next }
/^Motor stopped/ { close(file); file = "" }
file != "" { print > file }
