<?xml version='1.0' encoding='utf-8'?>
<!DOCTYPE LIGO_LW SYSTEM "http://ldas-sw.ligo.caltech.edu/doc/ligolwAPI/html/ligolw_dtd.txt">
<LIGO_LW>
	<Table Name="sngl_inspiral:table">
		<Column Name="ifo" Type="lstring"/>
		<Column Name="channel" Type="lstring"/>
		<Column Name="end_time" Type="int_4s"/>
		<Column Name="end_time_ns" Type="int_4s"/>
		<Column Name="snr" Type="real_4"/>
		<Column Name="chisq" Type="real_4"/>
		<Stream Name="sngl_inspiral:table" Delimiter="," Type="Local">
			"H1","a,\"b\\",1238230000,250000000,750,,
			"H1","a,\"b\\",1242300000,500000000,500,,
			"H1","a,\"b\\",1246600000,750000000,875,,
			"H1","a,\"b\\",1250400000,125000000,250,,
			"H1","a,\"b\\",1254100000,375000000,625,,
			"H1","a,\"b\\",1261400000,625000000,375,,
		</Stream>
	</Table>
	<Table Name="sngl_burst:table">
		<Column Name="peak_time" Type="int_4s"/>
		<Column Name="peak_time_ns" Type="int_4s"/>
		<Column Name="snr" Type="real_4"/>
		<Stream Name="sngl_burst:table" Delimiter="," Type="Local">
		</Stream>
	</Table>
	<Table Name="segment_summary:table">
		<Column Name="start_time" Type="int_4s"/>
		<Column Name="start_time_ns" Type="int_4s"/>
		<Column Name="end_time" Type="int_4s"/>
		<Column Name="end_time_ns" Type="int_4s"/>
		<Stream Name="segment_summary:table" Delimiter="," Type="Local">
			1230000000,0,1270000000,0
		</Stream>
	</Table>
	<Table Name="segment:table">
		<Column Name="start_time" Type="int_4s"/>
		<Column Name="start_time_ns" Type="int_4s"/>
		<Column Name="end_time" Type="int_4s"/>
		<Column Name="end_time_ns" Type="int_4s"/>
		<Stream Name="segment:table" Delimiter="," Type="Local">
			1238000000,0,1250000000,0,
			1250200000,0,1262000000,0
		</Stream>
	</Table>
</LIGO_LW>
