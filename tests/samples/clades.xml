<?xml version="1.0" encoding="UTF-8"?>
<!-- <tree> -->
<phy:phyloxml xmlns:phy="http://www.phyloxml.org">
  <phy:phylogeny rooted="false"><phy:name>Owls</phy:name>
    <clade>
      <clade branch_length="0.5">
        <clade><name>Tyto &amp; kin</name><branch_length> 1e-1 </branch_length></clade>
        <clade>
          <taxonomy><id provider="ncbi">30456</id><scientific_name><![CDATA[Strix [sp.]]]></scientific_name></taxonomy>
          <property ref="wing:span" applies_to="clade">95</property>
        </clade>
        <name>Hibou d&#233;t&#xE9;</name>
        <confidence type="bootstrap">88</confidence>
      </clade>
      <clade><name>Bubo</name><date unit="mya"><value>4.5</value></date></clade>
    </clade>
  </phy:phylogeny>
  <phy:phylogeny rooted="true"><clade><clade/><clade/></clade></phy:phylogeny>
</phy:phyloxml>
